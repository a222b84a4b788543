name: Bundles

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Build and smoke-test the folder
        run: python packaging/launch.py --bundle
      - name: Smoke-test on X11
        if: runner.os == 'Linux'
        run: xvfb-run -a python packaging/smoke.py dist/epigui/epigui
      - name: Build, run and smoke-test the installer
        if: runner.os == 'Windows'
        run: |
          choco install innosetup --no-progress
          $version = (dist\epigui\epigui-console.exe --version).Split(" ")[1]
          & "${env:ProgramFiles(x86)}\Inno Setup 6\ISCC.exe" /DVersion=$version packaging\windows\epigui.iss
          Start-Process "dist\epigui-$version-setup.exe" -Wait -ArgumentList "/VERYSILENT", "/CURRENTUSER", "/DIR=$env:RUNNER_TEMP\epigui"
          python packaging\smoke.py "$env:RUNNER_TEMP\epigui\epigui-console.exe"
      - name: Smoke-test the app and build its disk image
        if: runner.os == 'macOS'
        run: |
          python packaging/smoke.py dist/epigui.app/Contents/MacOS/epigui
          packaging/macos/make-image.sh
      - uses: actions/upload-artifact@v4
        with:
          name: epigui-${{ runner.os }}
          path: dist/epigui-*
