"""YAML files of every kind: read with their positions, validated by a schema, and edited with their comments kept."""
