"""The list of expansion plans, and the tabs of one."""
