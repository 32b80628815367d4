import shutil

import pytest

from tests.support.server import midline


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    """`migrated(path)` puts a new installation there. Copying one is several seconds quicker than migrating one."""
    template = tmp_path_factory.mktemp("template")
    midline("manage", "--data-dir", template, "upgrade")
    return lambda path: shutil.copytree(template, path, dirs_exist_ok=True)
