"""The messages of the readers that offer an option, found in their source."""

import ast
import re
from pathlib import Path

import coreperiphery.io

_OFFER = re.compile(r"(?<![\w{])[a-z_]+=|asking_for|\{(confirm|one_mode|others|remedy|_CHOOSE)\}")


def offering_messages():
    """For each text with a remedy: where it is, and its longest stretch of fixed words."""
    for path in sorted(Path(coreperiphery.io.__file__).parent.rglob("*.py")):
        if path.name == "anndata.py":  # its remedies are steps in scanpy
            continue
        tree = ast.parse(path.read_text(encoding="utf-8"))
        texts = [node for node in ast.walk(tree) if isinstance(node, ast.JoinedStr | ast.Constant)]
        inner = {id(part) for node in texts for part in ast.walk(node) if part is not node}
        inner |= {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        for node in texts:
            parts = node.values if isinstance(node, ast.JoinedStr) else [node]
            words = [each.value for each in parts if isinstance(getattr(each, "value", 0), str)]
            is_prose = len("".join(words).split()) > 3 and not re.search("[<>]", "".join(words))
            if id(node) not in inner and is_prose and _OFFER.search(ast.unparse(node)):
                yield f"{path.name}:{node.lineno}", max(words, key=len)
