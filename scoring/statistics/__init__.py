"""Evidence that scores work: how they compare with the insolvencies that followed."""
