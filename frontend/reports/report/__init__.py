"""The client's report. It is put together once, as an outline, and then set as a Word document or as a page."""
