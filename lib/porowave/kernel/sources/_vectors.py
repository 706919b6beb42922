"""What the sums need of Lanes beyond the solver's arithmetic: real factors, and loads from plain arrays."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from porowave.kernel._lanes import INT32, LANES, WIDTH, _lanewise, _pack

# The first argument is real: half the work of a complex product, and a tenth of a quotient's.
scaled = _lanewise(lambda real, a: (real[0] * a[0], real[0] * a[1]))
over = _lanewise(lambda real, a: (a[0] / real[0], a[0].like(0)))

real_parts = _lanewise(lambda a, b: (a[0], b[0]))  # Re a + i·Re b
imaginary_parts = _lanewise(lambda a, b: (a[1], b[1]))


def _doubles(context: Any, builder: ir.IRBuilder, signature: Any, values: Any, count: int) -> ir.Value:
    """From the array that is the first argument, at the flat index that is the second. They need not be aligned."""
    start = builder.gep(context.make_array(signature.args[0])(context, builder, values[0]).data, [values[1]])
    return builder.load(builder.bitcast(start, ir.VectorType(ir.DoubleType(), count).as_pointer()), align=8)


@intrinsic
def reals(_: Any, array: Any, index: Any) -> Any:
    """WIDTH numbers of a real array, from a flat index on."""

    def generate(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        real = _doubles(context, builder, signature, values, WIDTH)
        return _pack(builder, real, real.type(None))

    return LANES(array, types.intp), generate


@intrinsic
def weighed(_: Any, array: Any, index: Any, weights: Any) -> Any:
    """The sum of WIDTH numbers of a complex array, from a flat index on, each times the real part of its lane."""

    def generate(context: Any, builder: ir.IRBuilder, signature: Any, values: Any) -> ir.Value:
        def picked(vector: ir.Value, lanes: Any) -> ir.Value:
            return builder.shuffle_vector(vector, vector, ir.VectorType(INT32, len(lanes))(list(lanes)))

        twice = picked(builder.extract_value(values[2], 0), [n // 2 for n in range(2 * WIDTH)])
        terms = builder.fmul(twice, _doubles(context, builder, signature, values, 2 * WIDTH), flags=["contract"])
        while (half := terms.type.count // 2) > 1:
            terms = builder.fadd(picked(terms, range(half)), picked(terms, range(half, 2 * half)), flags=["contract"])
        return cgutils.make_anonymous_struct(builder, [builder.extract_element(terms, INT32(part)) for part in (0, 1)])

    return types.complex128(array, types.intp, LANES), generate
