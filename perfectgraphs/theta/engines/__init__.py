"""Theta engines. They know arrays only, and nothing that they say is trusted until it is proved."""
