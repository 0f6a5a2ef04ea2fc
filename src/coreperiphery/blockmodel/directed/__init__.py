"""The directed designs, and how roles are fitted to them."""
