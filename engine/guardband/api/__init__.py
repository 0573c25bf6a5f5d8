"""The Python API: whatever the commands do. Heavier parts are imported when they are first used."""
