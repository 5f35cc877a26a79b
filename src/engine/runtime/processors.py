"""Which processor the kernels are compiled for."""

from functools import cache
from typing import NamedTuple

_V2 = ("cx16", "popcnt", "sahf", "sse3", "sse4.1", "sse4.2", "ssse3")
_V3 = (*_V2, "avx", "avx2", "bmi", "bmi2", "f16c", "fma", "lzcnt", "movbe", "xsave")
# By LLVM's names, best first. A bundle carries kernels for each.
_COMMON: dict[str, dict[str, tuple[str, ...]]] = {
    "x86_64": {"x86-64-v3": _V3, "x86-64-v2": _V2},
    "aarch64": {"generic": ()},
}


class Processor(NamedTuple):
    architecture: str
    name: str
    features: frozenset[str]

    def environment(self) -> dict[str, str]:
        """The variables that make numba compile for it."""
        features = ",".join(f"+{feature}" for feature in sorted(self.features))
        return {"NUMBA_CPU_NAME": self.name, "NUMBA_CPU_FEATURES": features}


@cache
def target_processor() -> Processor:
    """This computer's, unless numba has been told otherwise."""
    from llvmlite import binding
    from numba import config

    if config.CPU_FEATURES is not None:
        features = {feature[1:] for feature in config.CPU_FEATURES.split(",") if feature.startswith("+")}
    else:
        try:
            features = {feature for feature, has in binding.get_host_cpu_features().items() if has}
        except RuntimeError:
            features = set()
        if not config.ENABLE_AVX:
            features = {feature for feature in features if not feature.startswith("avx")}
    architecture = binding.get_process_triple().split("-")[0].replace("arm64", "aarch64")
    return Processor(architecture, config.CPU_NAME or binding.get_host_cpu_name(), frozenset(features))


def common_processors(architecture: str) -> list[Processor]:
    levels = _COMMON.get(architecture, {})
    return [Processor(architecture, name, frozenset(features)) for name, features in levels.items()]


def nearest_common(processor: Processor) -> Processor | None:
    """The best common processor whose code this one can run."""
    common = common_processors(processor.architecture)
    return next((each for each in common if each.features <= processor.features), None)
