"""Case files, schedules and exports."""
