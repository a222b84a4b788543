; The Windows installer, for Inno Setup 6. After building the bundle: iscc /DVersion=0.1.0 packaging\windows\epigui.iss
[Setup]
AppId=org.epigui.epigui
AppName=epigui
AppVersion={#Version}
DefaultDirName={autopf}\epigui
DisableProgramGroupPage=yes
PrivilegesRequired=lowest
PrivilegesRequiredOverridesAllowed=dialog
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
ChangesAssociations=yes
SourceDir=..\..
LicenseFile=LICENSE
SetupIconFile=build\epigui.ico
UninstallDisplayIcon={app}\epigui.exe
OutputDir=dist
OutputBaseFilename=epigui-{#Version}-setup

[Languages]
Name: "en"; MessagesFile: "compiler:Default.isl"
Name: "es"; MessagesFile: "compiler:Languages\Spanish.isl"

[InstallDelete]
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dist\epigui\*"; DestDir: "{app}"; Flags: recursesubdirs ignoreversion

[Icons]
Name: "{autoprograms}\epigui"; Filename: "{app}\epigui.exe"

[Registry]
Root: HKA; Subkey: "Software\Classes\.epigui"; ValueType: string; ValueData: "epigui.session"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\epigui.session"; ValueType: string; ValueData: "epigui session"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\epigui.session\DefaultIcon"; ValueType: string; ValueData: "{app}\epigui.exe,0"
Root: HKA; Subkey: "Software\Classes\epigui.session\shell\open\command"; ValueType: string; ValueData: """{app}\epigui.exe"" ""%1"""

[Run]
Filename: "{app}\epigui.exe"; Description: "{cm:LaunchProgram,epigui}"; Flags: nowait postinstall skipifsilent
