"""The integrator. These functions are never run as Python: `epigui.solver.native` compiles their source."""
