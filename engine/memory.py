"""Two things that numba does slowly, done by address: passing a tuple of arrays, and copying records.

numba passes a tuple field by field, which is some hundreds of words for a `Problem` and a `State`, and copies a record
byte by byte. Either makes the kernels slow to run, and very slow to compile.
"""

from typing import TYPE_CHECKING, Any, TypeVar

from numba.core import cgutils, config, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

Bundle = TypeVar("Bundle")


class ReferenceType(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(name=f"{target.instance_class.__name__}Reference")

    @property
    def key(self) -> Any:
        return self.target


@register_model(ReferenceType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, reference: ReferenceType) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


@infer_getattr
class _Fields(AttributeTemplate):
    key = ReferenceType

    def generic_resolve(self, reference: ReferenceType, name: str) -> Any:
        return dict(zip(reference.target.fields, reference.target.types, strict=True)).get(name)


@lower_getattr_generic(ReferenceType)
def _load_field(context: Any, builder: Any, reference: ReferenceType, address: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, address, 0, reference.target.fields.index(name)))


def _emit_reference(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
    return cgutils.alloca_once_value(builder, values[0])


def _emit_copy(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    source, start, target, at, count = values
    kind, addresses = signature.args[0], []
    for array, first in ((target, at), (source, start)):
        view = context.make_array(kind)(context, builder, array)
        addresses.append(builder.gep(view.data, [first]))
        if config.BOUNDSCHECK:
            beyond = builder.add(view.nitems, view.nitems.type(1))
            for index in (first, count, builder.add(first, count)):
                cgutils.do_boundscheck(context, builder, index, beyond)
    cgutils.raw_memmove(builder, *addresses, count, kind.dtype.size)
    return context.get_dummy_value()


if TYPE_CHECKING:

    def by_reference(bundle: Bundle) -> Bundle: ...

    def copy_records(source: Any, start: int, target: Any, at: int, count: int) -> None: ...

else:

    @intrinsic
    def by_reference(_typing: Any, bundle: Any) -> Any:
        """A stand-in for a named tuple, with the same fields. It is valid until the calling kernel returns."""
        return ReferenceType(bundle)(bundle), _emit_reference

    @intrinsic
    def copy_records(_typing: Any, source: Any, start: Any, target: Any, at: Any, count: Any) -> Any:
        """Do `target[at : at + count] = source[start : start + count]`. The two may overlap."""
        return types.void(source, types.int64, source, types.int64, types.int64), _emit_copy
