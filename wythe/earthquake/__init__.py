"""A wall in an earthquake: code forces, time histories, incremental dynamic analysis, and its evaluation."""
