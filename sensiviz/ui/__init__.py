"""Sensiviz as a Streamlit app. Nothing outside this package imports Streamlit."""
