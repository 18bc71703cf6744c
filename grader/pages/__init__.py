"""Web pages that are files: feedback, the class report and the answer form."""
