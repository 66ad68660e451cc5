"""The manual as a site: `sphinx-build -W docs site`.

The pages are plain Markdown, so that they read well in the repository too. What only the site
needs is added here: the sidebar comes from the lists in index.md, and titles become captions.
"""

import re

from exactloc import __version__

project = "exactloc"
author = "The exactloc authors"
release = __version__
extensions = ["myst_parser"]
myst_heading_anchors = 3
nitpicky = True
html_theme = "furo"
html_title = f"exactloc {release}"
html_show_copyright = False
html_copy_source = False

_TITLED = re.compile(r'^```(\w+) title="([^"]+)"$', re.MULTILINE)


def _sidebar(index):
    for group in re.split(r"^## ", index, flags=re.MULTILINE)[1:]:
        pages = "\n".join(dict.fromkeys(re.findall(r"\]\(([\w/-]+)\.md\)", group)))
        yield f"\n```{{toctree}}\n:hidden:\n:caption: {group.splitlines()[0]}\n\n{pages}\n```\n"


def _prepare(app, name, source):
    source[0] = _TITLED.sub(r"```{code-block} \1\n:caption: \2\n", source[0])
    if name == "index":
        source[0] += "".join(_sidebar(source[0]))


def setup(app):
    app.connect("source-read", _prepare)
