"""The ``lp-grader`` script; and ``python -m grader``, for when that is not on the PATH."""

import gc


def run() -> None:
    # What is imported lives to the end, and need never be searched for garbage.
    gc.disable()
    from grader.cli import main

    gc.freeze()
    gc.enable()
    try:
        main()
    finally:
        gc.freeze()  # Nor need anything be, on the way out.


if __name__ == "__main__":
    run()
