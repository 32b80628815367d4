"""Gives each test process a data folder of its own. pytest loads this before Django reads its settings."""

import atexit
import os
import shutil
import tempfile

for name in list(os.environ):
    if name.startswith("MIDLINE_") and name not in ("MIDLINE_REFERENCE_DATA", "MIDLINE_FUZZ_CASES"):
        del os.environ[name]

os.environ["MIDLINE_DATA_DIR"] = tempfile.mkdtemp(prefix="midline-test-", dir="/tmp")
atexit.register(shutil.rmtree, os.environ["MIDLINE_DATA_DIR"], ignore_errors=True)
os.environ["MIDLINE_BROKER_URL"] = "memory://"
os.environ["DJANGO_SETTINGS_MODULE"] = "midline.settings"
os.environ["AWS_EC2_METADATA_DISABLED"] = "true"
# Playwright runs an event loop in the main thread, which Django would take for asynchronous code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(name, "1")
