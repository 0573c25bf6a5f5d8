"""What every package uses: messages, problems, file storage and YAML files."""
