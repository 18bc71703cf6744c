"""Reading and writing files as Windows, Notepad and spreadsheets save them."""
