"""What each form of the page does."""
