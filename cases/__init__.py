"""Case files: their schema, reading them, and turning a case and its draws into a wall."""
