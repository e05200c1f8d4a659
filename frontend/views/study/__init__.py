"""The list of studies, and the tabs of one."""
