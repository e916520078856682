# A front for CMake that first installs what is missing. BUILD is the build folder, JOBS the number
# of compilers at once, and CMAKE_FLAGS may set the options at the top of CMakeLists.txt.
# PYTHON is the interpreter that a wheel is for.
BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
CMAKE_FLAGS ?=
PREFIX ?= /usr/local
PYTHON ?= python3

PACKAGES := g++ cmake libabsl-dev libboost-context-dev libedit-dev libgmp-dev libre2-dev \
	nlohmann-json3-dev
TEST_PACKAGES := libgtest-dev libgmock-dev
BENCHMARK_PACKAGES := libbenchmark-dev bison flex time
WHEEL_PACKAGES := pybind11-dev python3-dev

# $(call build,MORE PACKAGES,TESTS,BENCHMARKS[,TARGET])
define build
	@cmake/need-packages $(PACKAGES) $(1)
	@cmake -S . -B $(BUILD) --log-level=WARNING -DCMAKE_BUILD_TYPE=Release \
		-DHOLT_PRECOMPILE=ON -DHOLT_TESTS=$(2) -DHOLT_BENCHMARKS=$(3) $(CMAKE_FLAGS)
	@MAKEFLAGS=--no-print-directory cmake --build $(BUILD) --parallel $(JOBS) $(4:%=--target %)
endef

.PHONY: all demo test benchmarks install deb wheel clean
.NOTPARALLEL:

all:
	$(call build,,OFF,OFF)

demo: all
	$(BUILD)/holt run examples/sequent.elf

test:
	$(call build,$(TEST_PACKAGES),ON,OFF)
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure

benchmarks:
	$(call build,$(BENCHMARK_PACKAGES),OFF,ON)

install: all
	cmake --install $(BUILD) --prefix $(PREFIX)

deb: all
	cd $(BUILD) && cpack

wheel:
	$(call build,$(WHEEL_PACKAGES),OFF,OFF,holt_api)
	@MAKEFLAGS=--no-print-directory JOBS=$(JOBS) $(PYTHON) python/holt_build.py $(BUILD)

clean:
	rm -rf $(BUILD)
