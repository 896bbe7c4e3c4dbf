"""The pages. Streamlit would treat a folder called `pages` as its own."""
