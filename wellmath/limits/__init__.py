"""The operating limits of pumps, wells and pipes, which every study checks alike."""
