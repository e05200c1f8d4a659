"""What views share: the frame of a project's pages, and saving, starting runs and downloading from them."""
