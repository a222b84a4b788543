"""SBML in and out. Only reading needs python-libsbml, which is an extra."""
