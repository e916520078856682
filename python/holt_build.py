"""Builds the wheel: a backend for pip (PEP 517) that needs only CMake and the standard library.

As a script it takes a build folder that has the library, and leaves the wheel there.
"""
import base64
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
PACKAGES = ("g++ make cmake libabsl-dev libboost-context-dev libgmp-dev libre2-dev pybind11-dev "
            "python3-dev").split()
Settings = dict[str, str] | None


def version() -> str:
    return str(re.findall(r"project\(holt VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0])


def tag() -> str:
    python = "cp{}{}".format(*sys.version_info)
    return f"{python}-{python}{sys.abiflags}-{re.sub('[-.]', '_', sysconfig.get_platform())}"


def metadata() -> str:
    return (f"Metadata-Version: 2.1\nName: holt\nVersion: {version()}\n"
            "Summary: Tabled higher-order logic engine for LF and lambda Prolog\n"
            "Requires-Python: >=3.10\nDescription-Content-Type: text/markdown\n\n"
            + (ROOT / "docs" / "python.md").read_text(encoding="utf-8"))


def cmake(source: Path, build: Path, target: str, options: dict[str, object]) -> None:
    flags = [f"-D{name}={value}" for name, value in options.items()]
    jobs = os.environ.get("JOBS") or str(os.cpu_count() or 1)
    if subprocess.run(["cmake", "-S", source, "-B", build, "--log-level=WARNING", *flags]).returncode != 0:
        sys.exit(f"holt needs the Debian packages, or their equivalents: {' '.join(PACKAGES)}")
    subprocess.run(["cmake", "--build", build, "--target", target, "--parallel", jobs], check=True)


def build_module(library: Path) -> Path:
    """Compiles the binding as the library was compiled, and links the two."""
    cache = (library / "CMakeCache.txt").read_text()
    options = dict(re.findall(r"^(CMAKE_BUILD_TYPE|CMAKE_CXX_COMPILER|HOLT_WERROR):\w+=(.*)", cache, re.MULTILINE))
    build = library / f"python-{tag()}"
    cmake(HERE, build, "native", {**options, "holt_DIR": library / "api",
                                  "PYTHON_INCLUDE_DIR": sysconfig.get_path("include")})
    return build / "_native.so"


def write_wheel(module: Path, folder: Path) -> str:
    info = f"holt-{version()}.dist-info"
    files = {f"holt/{path.name}": path.read_bytes() for path in sorted((HERE / "holt").iterdir()) if path.is_file()}
    files[f"holt/_native{sysconfig.get_config_var('EXT_SUFFIX')}"] = module.read_bytes()
    files[f"{info}/METADATA"] = metadata().encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: holt\nRoot-Is-Purelib: false\nTag: {tag()}\n".encode()
    record = ""
    for path, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
        record += f"{path},sha256={digest},{len(content)}\n"
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()
    name = f"holt-{version()}-{tag()}.whl"
    with zipfile.ZipFile(folder / name, "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)  # With a fixed date.
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: Settings = None) -> str:
    info = Path(metadata_directory, f"holt-{version()}.dist-info")
    info.mkdir()
    (info / "METADATA").write_text(metadata(), encoding="utf-8")
    return info.name


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    """Builds the library too. The setting `build-type` is CMake's: `None` is the quickest to compile."""
    if os.geteuid() == 0:  # Anyone else would be asked for a password, which pip would not show.
        subprocess.run(["sh", ROOT / "cmake" / "need-packages", *PACKAGES], check=True)
    with tempfile.TemporaryDirectory() as library:
        cmake(ROOT, Path(library), "holt_api",
              {"CMAKE_BUILD_TYPE": (config_settings or {}).get("build-type", "Release"),
               "HOLT_CLI": "OFF", "HOLT_TESTS": "OFF", "HOLT_PRECOMPILE": "ON"})
        return write_wheel(build_module(Path(library)), Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    """Of the files that git tracks."""
    stem = f"holt-{version()}"
    listed = subprocess.run(["git", "ls-files", "-z"], cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True)
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for path in filter(None, listed.stdout.split("\0")):
            archive.add(ROOT / path, f"{stem}/{path}")
        with tempfile.TemporaryDirectory() as folder:
            archive.add(Path(folder, prepare_metadata_for_build_wheel(folder), "METADATA"), f"{stem}/PKG-INFO")
    return f"{stem}.tar.gz"


if __name__ == "__main__":
    built = Path(sys.argv[1])
    print(built / write_wheel(build_module(built.resolve()), built))
