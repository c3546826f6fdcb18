"""Writes the clients' methods from the contract, beside openapi-python-client's models."""
