"""Works out a stored scheme's levy, for every feature that shows one."""
