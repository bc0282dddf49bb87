"""The sheets of each study: a module of its name, which offers SHEETS."""
