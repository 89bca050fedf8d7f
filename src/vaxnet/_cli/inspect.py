"""vaxnet inspect: how a file is read, and what it holds."""

import argparse

from vaxnet._cli.options import add_reading_options, reading_options


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        "vaxnet inspect", description="Say how a network file is read, and what it holds."
    )
    parser.add_argument("file")
    add_reading_options(parser)
    parsed = parser.parse_args(arguments)

    from vaxnet import networks  # after parsing, so that --help is quick

    reading = networks.inspect(parsed.file, **reading_options(parsed))
    net = reading.network
    sections = {
        "How it was read": reading.how,
        "Dropped, merged or doubtful": net.notes or ["nothing"],
        "The network": [f"{topic}: {text}" for topic, text in networks.describe(net).lines().items()],
    }
    for title, lines in sections.items():
        print(title, *lines, sep="\n  ")
    return 0
