"""Turns a folder of geobound results into figures and one offline page."""
