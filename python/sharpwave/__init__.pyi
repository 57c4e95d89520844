from ._dataset import open as open
from ._messages import Error as Error
from ._messages import InputError as InputError
from ._messages import NumericalError as NumericalError
from ._messages import ResourceError as ResourceError
from ._messages import SharpwaveWarning as SharpwaveWarning
from ._plot import plot as plot
from ._problem import Problem as Problem
from ._run import run as run
from ._solver import Solver as Solver
from ._study import converge as converge

__version__: str
