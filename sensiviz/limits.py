"""The sizes past which Sensiviz refuses a network, rather than run out of memory."""

MAX_FILE_BYTES = 50_000_000
MAX_NODES = 20_000
MAX_PARENTS = 60  # NumPy allows an array 64 axes
MAX_NESTING = 100
MAX_CELLS = 50_000_000
MAX_LINK_CELLS = 1_000_000  # in the matrix between two compound nodes of the paper's tree
MAX_PAGE_CELLS = 2_000_000  # in a page that computes in the browser
MAX_CASE_BYTES = 500_000_000
MAX_CASES = 2_000_000  # rows
MAX_COLUMNS = 2000
MAX_LESSON_BYTES = 100_000
MAX_LESSON_STEPS = 50
MAX_LESSON_CELLS = 1_000_000  # in a network that is written inside a lesson

TOO_MANY_NODES = f"The file has more than the limit of {MAX_NODES:,} nodes."
HOW_TO_RAISE_CELLS = "Raise the limit with --max-cells, or max_cells= in Python."
