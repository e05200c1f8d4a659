"""The pages of an expansion plan. Sentences, charts and tables are functions of a plan and a result alone."""
