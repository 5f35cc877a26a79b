"""Three vector operations of matrix scanning, written in LLVM's language because its optimiser does not find them.

Only the table look-up depends on the processor. They check no bounds: arrays are contiguous, and padded by the caller.
"""

from typing import Any

from .kernels import intrinsic
from .processors import target_processor

CHUNK = 128  # windows whose sums stay in registers
GROUP = 64  # scores that are compared at once
_STRIDE = 32
# A byte shuffle looks up every lane of a register in a table of 16: (feature, lanes, instruction), widest first.
_SHUFFLES = (
    ("avx512bw", 64, "llvm.x86.avx512.pshuf.b.512"),
    ("avx2", 32, "llvm.x86.avx2.pshuf.b"),
    ("ssse3", 16, "llvm.x86.ssse3.pshuf.b.128"),
    ("aarch64", 16, "llvm.aarch64.neon.tbl1.v16i8"),
)


@intrinsic
def sum_lookups(_: Any, pairs: Any, tables: Any, shifts: Any, first: Any, scores: Any) -> Any:
    """For CHUNK values of `i` from `first`: `scores[i]` = the sum over `k` of table `k` at `pairs[i + shifts[k]]`.

    `tables` is (k, 2, 16) uint8: the low bytes of 16 int16 values, then their high bytes. `pairs` are below 16.
    """
    from numba import types

    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        from numba.core import cgutils

        code = _Code(context, builder, signature, arguments)
        features = {target_processor().architecture, *target_processor().features}
        lanes, shuffle = next((each[1:] for each in _SHUFFLES if each[0] in features), (16, None))
        # Pairing bytes within each 16 lanes is one instruction, so the order is restored only at the end.
        order = [[lane + half + i for lane in range(0, lanes, 16) for i in range(8)] for half in (0, 8)]
        offsets = range(0, CHUNK, lanes)
        zeros = code.constant(16, [0] * (lanes // 2))
        sums = {
            (offset, half): cgutils.alloca_once_value(builder, zeros) for offset in offsets for half in (0, 1)
        }
        with cgutils.for_range(builder, code.length(2)) as loop:
            place = builder.add(arguments[3], builder.load(builder.gep(code.data(2), [loop.index])))
            row = builder.mul(loop.index, loop.index.type(32))
            low, high = (
                code.pick(code.load(1, row, part, 16), list(range(16)) * (lanes // 16)) for part in (0, 16)
            )
            for offset in offsets:
                indices = code.load(0, place, offset, lanes)
                lows, highs = (code.look_up(table, indices, shuffle) for table in (low, high))
                for half in (0, 1):
                    joined = code.pick(lows, [i + byte for i in order[half] for byte in (0, lanes)], highs)
                    total = sums[offset, half]
                    builder.store(
                        builder.add(builder.load(total), builder.bitcast(joined, zeros.type)), total
                    )
        restoring = [(order[0] + order[1]).index(i) for i in range(lanes)]
        for offset in offsets:
            ordered = code.pick(builder.load(sums[offset, 0]), restoring, builder.load(sums[offset, 1]))
            builder.store(ordered, code.address(4, arguments[3], offset, lanes), align=2)

    return types.void(pairs, tables, shifts, types.intp, scores), write


@intrinsic
def at_least(_: Any, scores: Any, first: Any, least: Any) -> Any:
    """Bit `i` is set where `scores[first + i]`, an int16, is at least `least`, for GROUP values of `i`."""
    from numba import types

    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        code = _Code(context, builder, signature, arguments)
        flags = builder.icmp_signed(
            ">=", code.load(0, arguments[1], 0, GROUP), code.spread(arguments[2], GROUP)
        )
        return builder.bitcast(flags, context.get_value_type(types.int64))

    return types.int64(scores, types.intp, types.int16), write


@intrinsic
def best_of(_: Any, scores: Any, first: Any, end: Any) -> Any:
    """The highest int16 in `scores[first:end]`, times 65,536, plus 65,535 less its first index. Reads past `end`."""
    from numba import types

    def write(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        from numba.core import cgutils

        code = _Code(context, builder, signature, arguments)
        lowest, sixteen, ones, steps = (
            code.constant(32, values)
            for values in ([-(2**31)] * _STRIDE, [16] * _STRIDE, [0xFFFF] * _STRIDE, list(range(_STRIDE)))
        )
        narrow = lowest.type.element
        ends = code.spread(builder.trunc(arguments[2], narrow), _STRIDE)
        best = cgutils.alloca_once_value(builder, lowest)
        with cgutils.for_range_slice(builder, *arguments[1:], arguments[1].type(_STRIDE)) as (place, _):
            indices = builder.add(code.spread(builder.trunc(place, narrow), _STRIDE), steps)
            values = builder.sext(code.load(0, place, 0, _STRIDE), lowest.type)
            keys = builder.or_(builder.shl(values, sixteen), builder.sub(ones, indices))
            keys, so_far = (
                builder.select(builder.icmp_signed("<", indices, ends), keys, lowest),
                builder.load(best),
            )
            builder.store(builder.select(builder.icmp_signed(">", keys, so_far), keys, so_far), best)
        return code.call(f"llvm.vector.reduce.smax.v{_STRIDE}i32", narrow, builder.load(best))

    return types.int32(scores, types.intp, types.intp), write


class _Code:
    """Shorthands for writing one intrinsic. An array is named by its place among the arguments."""

    def __init__(self, context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        from llvmlite import ir

        self._ir, self._builder = ir, builder
        self._arrays = {
            place: context.make_array(kind)(context, builder, value)
            for place, (kind, value) in enumerate(zip(signature.args, arguments, strict=True))
            if getattr(kind, "layout", None) == "C"
        }

    def data(self, array: int) -> Any:
        return self._arrays[array].data

    def length(self, array: int) -> Any:
        return self._arrays[array].nitems

    def address(self, array: int, index: Any, offset: int, lanes: int) -> Any:
        element = self._builder.gep(self.data(array), [self._builder.add(index, index.type(offset))])
        return self._builder.bitcast(element, self._ir.VectorType(element.type.pointee, lanes).as_pointer())

    def load(self, array: int, index: Any, offset: int, lanes: int) -> Any:
        return self._builder.load(self.address(array, index, offset, lanes), align=1)

    def constant(self, bits: int, values: list[int]) -> Any:
        return self._ir.Constant(self._ir.VectorType(self._ir.IntType(bits), len(values)), values)

    def pick(self, vector: Any, lanes: list[int], following: Any = None) -> Any:
        """These lanes of `vector`, counting on into `following`."""
        return self._builder.shuffle_vector(vector, following or vector, self.constant(32, lanes))

    def spread(self, value: Any, lanes: int) -> Any:
        empty = self._ir.VectorType(value.type, 1)(None)
        return self.pick(self._builder.insert_element(empty, value, self._ir.IntType(32)(0)), [0] * lanes)

    def look_up(self, table: Any, indices: Any, instruction: str | None) -> Any:
        if instruction:
            return self.call(instruction, table.type, table, indices)
        builder, values = self._builder, table.type(None)
        for lane in map(self._ir.IntType(32), range(16)):
            value = builder.extract_element(table, builder.extract_element(indices, lane))
            values = builder.insert_element(values, value, lane)
        return values

    def call(self, name: str, result: Any, *arguments: Any) -> Any:
        from numba.core.cgutils import get_or_insert_function

        kind = self._ir.FunctionType(result, [argument.type for argument in arguments])
        return self._builder.call(get_or_insert_function(self._builder.module, kind, name), arguments)
