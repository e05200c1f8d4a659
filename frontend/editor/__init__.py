"""Forms generated from the field specs. `editor.Editor` edits any document; `study_form.edit_study` saves a study."""
