"""The printed book: the built pages as one document, printed by Chromium and bound behind its contents."""
