"""Reading and writing: scenarios, sessions, tables, SBML and exports."""
