"""Forms generated from the field specs. `editor.Editor` edits any document, and saves nothing itself."""
