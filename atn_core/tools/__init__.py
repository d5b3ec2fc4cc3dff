"""The grammar writer's workbench: examples, graphs, generation and extension."""
