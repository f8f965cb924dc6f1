"""The formats other than delimited text: a module for each, with its parser and any writer."""
