"""The grammar writer's tools: check, trace, step and regress."""
