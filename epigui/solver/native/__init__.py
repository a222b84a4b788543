"""Turning Python loops and model expressions into machine code, through LLVM."""
