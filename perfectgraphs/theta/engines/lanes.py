"""Rows of WIDTH floats held in vector registers, which numba's own vectoriser does not manage."""

from __future__ import annotations

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

WIDTH = 16
_INDEX = ir.IntType(32)


class _Lanes(types.Type):
    def __init__(self, real: Any) -> None:
        self.real = real
        super().__init__(name=f"perfectgraphs.Lanes({real})")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, ir.VectorType(manager[kind.real].get_value_type(), WIDTH))


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    vector = context.get_value_type(_Lanes(signature.args[0].dtype))
    return builder.gep(builder.bitcast(data, vector.as_pointer()), [arguments[1]])


@intrinsic
def load(typing_context: Any, array: Any, row: Any) -> Any:
    """Values row·WIDTH onwards of a contiguous array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=4)

    return _Lanes(array.dtype)(array, types.int64), generate


@intrinsic
def store(typing_context: Any, array: Any, row: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=4)
        return context.get_dummy_value()

    return types.void(array, types.int64, lanes), generate


@intrinsic
def add_scaled(typing_context: Any, base: Any, scale: Any, lanes: Any) -> Any:
    """base + scale·lanes."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        single = builder.insert_element(ir.Constant(arguments[0].type, ir.Undefined), arguments[1], _INDEX(0))
        spread = builder.shuffle_vector(single, single, ir.Constant(ir.VectorType(_INDEX, WIDTH), None))
        product = builder.fmul(spread, arguments[2], flags=["contract"])
        return builder.fadd(arguments[0], product, flags=["contract"])

    return lanes(lanes, lanes.real, lanes), generate


@intrinsic
def dot(typing_context: Any, left: Any, right: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector, name = arguments[0].type, f"llvm.vector.reduce.fadd.v{WIDTH}f{left.real.bitwidth}"
        prototype = ir.FunctionType(vector.element, [vector.element, vector])
        total = cgutils.get_or_insert_function(builder.module, prototype, name)
        return builder.call(total, [vector.element(-0.0), builder.fmul(*arguments)], fastmath=["reassoc"])

    return left.real(left, left), generate
