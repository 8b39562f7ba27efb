"""Why a distance is low."""
