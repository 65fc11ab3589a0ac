import statistics
statistics.median([1, 4, 5, 9])
