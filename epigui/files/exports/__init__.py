"""Tables, LaTeX and scripts for use outside the application."""
