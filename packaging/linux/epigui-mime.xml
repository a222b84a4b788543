<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-epigui">
    <comment>epigui session</comment>
    <comment xml:lang="es">Sesión de epigui</comment>
    <sub-class-of type="application/x-hdf"/>
    <icon name="epigui"/>
    <glob pattern="*.epigui"/>
  </mime-type>
</mime-info>
