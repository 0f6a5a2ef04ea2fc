"""The site: `make docs` builds it into build/docs."""

import sys
from pathlib import Path

import coreperiphery

sys.path.append(str(Path(__file__).parent))

project = "coreperiphery"
release = coreperiphery.__version__
extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "api_reference",
]

myst_heading_anchors = 3

autodoc_mock_imports = ["pyspark"]
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented_params"
autodoc_member_order = "bysource"
napoleon_google_docstring = False
napoleon_custom_sections = [("Attributes", "params_style")]
templates_path = ["templates"]
exclude_patterns = ["templates"]

html_theme = "furo"
html_title = f"{project} {release}"
html_show_copyright = False
html_copy_source = False
# A page that is opened as a file may not fetch the others, as the summaries would.
html_show_search_summary = False
# The examples and their output are 100 columns wide.
html_theme_options = {"light_css_variables": {"code-font-size": "73%"}}
