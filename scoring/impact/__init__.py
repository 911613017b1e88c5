"""What a change of model or levy terms does to a whole book (2014 consultation 6.3; D&B appendix 5)."""
