"""Times jsonmodel beside its peers, on generated data: python3 benches/compare.py [BINARY].

Needs cargo, npm, jq and Miller. The peers and the data are kept under target/bench. Runs alternate, and
each figure is the median of whole processes, so only the ratios carry over to another machine.
"""

import json
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "bench"
FILES, LINES, RECORDS = 10_000, 100_000, 20_000
COLUMNS = ["id", "placed", "day", "total", "state"]
FROM_NPM = ["ajv-cli@5.0.0", "oxfmt@0.83.0", "@biomejs/biome@2", "prettier@3.10.3"]
FROM_PYPI = ["sourcemeta-jsonschema==17.3.0", "check-jsonschema", "jsonobject"]

Command = list[str | Path]

SCHEMA = {
    "$schema": "http://json-schema.org/draft-07/schema#",
    "type": "object",
    "required": ["id", "placed", "total", "lines"],
    "additionalProperties": False,
    "properties": {
        "id": {"type": "integer", "minimum": 1},
        "placed": {"type": "string"},
        "day": {"type": "string"},
        "total": {"type": "string", "pattern": "^[0-9]+\\.[0-9]{2}$"},
        "state": {"enum": ["open", "paid", "sent"]},
        "tags": {"type": "array", "items": {"type": "string"}, "uniqueItems": True},
        "lines": {
            "type": "array",
            "items": {
                "type": "object",
                "required": ["sku", "count"],
                "properties": {"sku": {"type": "string", "minLength": 3}, "count": {"type": "integer"}},
            },
        },
    },
}
FIELDS = {"id": "integer!", "placed": "datetime!", "day": "date", "total": "decimal!", "state": "string"}
MODEL = {
    "jsonmodel": 1,
    "models": {
        "Order": {"fields": {**FIELDS, "tags": "set<string>", "lines": "list<Line>!"}},
        "Line": {"fields": {"sku": "string!", "count": "integer!", "price": "decimal"}},
    },
}
JSONOBJECT = """
import json, sys
from jsonobject import *
class Line(JsonObject):
    sku = StringProperty(); count = IntegerProperty(); price = DecimalProperty()
class Order(JsonObject):
    id = IntegerProperty(); placed = DateTimeProperty(); day = DateProperty(); total = DecimalProperty()
    state = StringProperty(); tags = SetProperty(str); lines = ListProperty(Line)
for line in open(sys.argv[1]):
    print(json.dumps(Order.wrap(json.loads(line)).to_json()))
"""


def order(number: int, chance: random.Random) -> dict[str, Any]:
    def amount() -> str:
        return f"{chance.randrange(1000)}.{chance.randrange(100):02}"

    day = f"2024-{chance.randint(1, 12):02}-{chance.randint(1, 28):02}"
    lines = [{"sku": f"SKU-{chance.randrange(10**6)}", "count": chance.randint(1, 9), "price": amount()} for _ in range(5)]
    tags = sorted(chance.sample(["gift", "rush", "bulk", "repeat", "export"], 3))
    placed = f"{day}T10:{chance.randrange(60):02}:00Z"
    return {"id": number + 1, "placed": placed, "day": day, "total": amount(), "state": "paid", "tags": tags, "lines": lines}


def as_yaml(record: dict[str, Any]) -> str:
    scalars = [f"{key}: {json.dumps(value)}" for key, value in record.items() if not isinstance(value, list)]
    tags = [f"  - {tag}" for tag in record["tags"]]
    lines = [f'  - sku: {line["sku"]}\n    count: {line["count"]}\n    price: "{line["price"]}"' for line in record["lines"]]
    return "\n".join([*scalars, "tags:", *tags, "lines:", *lines, ""])


def as_row(record: dict[str, Any]) -> str:
    return ",".join([*(str(record[column]) for column in COLUMNS), f'"{", ".join(record["tags"])}"']) + "\n"


def generate() -> None:
    chance = random.Random(1)
    orders = [order(number, chance) for number in range(LINES)]
    for number, record in enumerate(orders[:FILES]):
        for tree, extension, text in [("tree", "json", json.dumps(record, indent=2) + "\n"), ("yaml", "yaml", as_yaml(record))]:
            path = WORK / f"data/{tree}/{number // 200}/{number}.{extension}"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
    lines = [json.dumps(record, separators=(",", ":")) + "\n" for record in orders]
    texts = {"all.jsonl": "".join(lines), "some.jsonl": "".join(lines[:RECORDS]), "with_jsonobject.py": JSONOBJECT}
    texts["all.csv"] = ",".join([*COLUMNS, "tags\n"]) + "".join(map(as_row, orders)) * 5
    for name, text in {**texts, "schema.json": json.dumps(SCHEMA), "model.json": json.dumps(MODEL)}.items():
        (WORK / "data" / name).write_text(text)
    # A repository of its own keeps the peers from heeding this project's .gitignore.
    subprocess.run(["git", "init", "--quiet"], cwd=WORK / "data", check=True)


def install() -> None:
    steps: dict[str, list[Command]] = {
        "cargo/bin": [["cargo", "install", "--quiet", "--root", "cargo", "jsonschema-cli@0.60.2"]],
        "node_modules": [["npm", "install", "--silent", "--prefix", ".", *FROM_NPM]],
        "venv": [[sys.executable, "-m", "venv", "venv"], ["venv/bin/pip", "install", "--quiet", *FROM_PYPI]],
    }
    for result, commands in steps.items():
        for command in [] if (WORK / result).exists() else commands:
            subprocess.run(command, cwd=WORK, check=True)


def seconds(command: Command) -> float:
    start = time.perf_counter()
    done = subprocess.run(command, cwd=WORK / "data", stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
    elapsed = time.perf_counter() - start
    # A formatter exits with 1 where it would change something; a peer that fails at once must not count.
    if done.returncode not in ((0, 1) if "--check" in command or "format" in command else (0,)):
        sys.exit(f"{command[0]} failed: {done.stderr.decode()[:500]}")
    return elapsed


def race(job: str, ours: Command, peers: dict[str, Command]) -> None:
    for name, peer in peers.items():
        pairs = [(seconds(ours), seconds(peer))]
        rounds = min(21, int(3 / pairs[0][1]))
        pairs = [(seconds(ours), seconds(peer)) for _ in range(rounds)] or pairs
        mine, theirs = (statistics.median(times) * 1000 for times in zip(*pairs, strict=True))
        print(f"| {job} | {name} | {mine:.1f} ms | {theirs:.1f} ms | {theirs / mine:.2f}x |", flush=True)


def main() -> None:
    if len(sys.argv) == 1:
        subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=ROOT, check=True)
    binary = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "target/release/jsonmodel"
    WORK.mkdir(parents=True, exist_ok=True)
    install()
    generate()
    subprocess.run(["rustc", "-O", "--edition=2024", ROOT / "benches/floor/read.rs"], cwd=WORK, check=True)
    node, python = WORK / "node_modules/.bin", WORK / "venv/bin"
    sourcemeta = next((WORK / "venv").glob("lib/*/site-packages/sourcemeta_jsonschema/jsonschema-*"))
    files = [f"tree/{number // 200}/{number}.json" for number in range(FILES)]
    check: Command = [binary, "check", "--schema", "schema.json"]
    rust: Command = [WORK / "cargo/bin/jsonschema-cli", "validate", "schema.json", "--errors-only", "-i"]

    print("| Job | Peer | jsonmodel | Peer | Ratio |\n|---|---|--:|--:|--:|")
    validators: dict[str, Command] = {
        "only reading them": [WORK / "read", "tree"],
        "jsonschema-cli": [*rust, *files],
        "Sourcemeta": [sourcemeta, "validate", "schema.json", "tree", "--fast"],
        "ajv-cli": [node / "ajv", "validate", "-s", "schema.json", "-d", "tree/*/*.json"],
        "check-jsonschema": [python / "check-jsonschema", "--schemafile", "schema.json", *files],
    }
    race("check 10,000 files", [*check, "tree"], validators)
    race("check one file", [*check, files[0]], {"jsonschema-cli": [*rust, files[0]]})
    race("check 100,000 lines", [*check, "all.jsonl"], {"Sourcemeta": [sourcemeta, "validate", "schema.json", "all.jsonl", "--fast"]})
    yaml_files = [f"yaml/{number // 200}/{number}.yaml" for number in range(FILES)]
    race("check 10,000 YAML files", [*check, "yaml/**/*.yaml"], {"jsonschema-cli": [*rust, *yaml_files]})
    miller: Command = ["mlr", "--icsv", "--ojsonl", "--infer-none", "cat", "all.csv"]
    race("CSV to JSON Lines, 500,000 rows", [binary, "convert", "all.csv", "--to", "jsonl"], {"Miller": miller})
    formatters: dict[str, Command] = {
        "oxfmt": [node / "oxfmt", "--check", "tree"],
        "Biome": [node / "biome", "format", "--indent-style=space", "--json-formatter-expand=always", "tree"],
        "Prettier": [node / "prettier", "--check", "tree"],
        "jq": ["jq", ".", *files],
    }
    race("fmt 10,000 files", [binary, "fmt", "--check", "tree"], formatters)
    with_model: Command = ["--schema", "model.json"]
    canonical: Command = [binary, "convert", "some.jsonl", "--to", "jsonl", *with_model]
    race("canonical values, 20,000 lines", canonical, {"jsonobject": [python / "python", "with_jsonobject.py", "some.jsonl"]})
    race(
        "fmt with a model, 100,000 lines",
        [binary, "fmt", "--check", "all.jsonl", *with_model],
        {"our own `check`": [binary, "check", "all.jsonl", *with_model]},
    )


if __name__ == "__main__":
    main()
