"""The command `golaykit`, and `python -m golaykit`."""

import atexit
import gc
import sys


def main() -> None:
    """Run the command line."""
    # Start-up makes many objects and no garbage, and at exit there is no point in looking for any.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    from golaykit._cli.main import cli

    try:
        cli(prog_name="golaykit")
    except Exception:
        import traceback

        # Python's own status for this is 1, which would read as "not complementary".
        traceback.print_exc()
        sys.exit(70)


if __name__ == "__main__":
    main()
