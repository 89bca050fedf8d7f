"""What the workflow needs beside the science: settings, source digests, jobs and claims.

Every job parses the workflow again, so `settings`, `schema` and `sources` import nothing heavy.
"""
