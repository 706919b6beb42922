import re

RANK = {
    "media": 1,
    "solver": 2,
    "files": 3,
    "plots": 3,
    "inversion": 4,
    "papers": 4,
    "report": 5,
    "workflow": 6,
    "cli": 7,
}


def test_imports_run_one_way(root):
    for file in (root / "lib/porowave").rglob("*.py"):
        own = file.relative_to(root / "lib/porowave").parts[0].removesuffix(".py")
        for other in set(re.findall(r"(?:from|import) porowave\.([a-z]\w*)", file.read_text(encoding="utf-8"))) - {own}:
            assert RANK[other] < RANK.get(own, 0), f"{file.name} imports {other}"
