"""Classical demographic methods, and five papers on Pakistan's population to try them on."""

from .files.reader import read_table
from .methods.activity import activity_rates, labour_force
from .methods.decomposition import arriaga
from .methods.decrement import multiple_decrement
from .methods.dividend import demographic_dividend, dividend_window
from .methods.dual_record import chandrasekar_deming
from .methods.errors import InputError
from .methods.heaping import myers_index, whipple_index
from .methods.lifetable import life_expectancy, life_table
from .methods.marriage import marriage_rates, marriage_summary, singulate_mean_age
from .methods.nuptiality import nuptiality_table
from .methods.projection import leslie_matrix, project
from .methods.sectors import two_sector
from .methods.sullivan import sullivan
from .methods.survival import survival_ratios
from .methods.uncertainty import life_expectancy_interval, simulate_life_expectancy
from .methods.working_life import labour_force_flows, replacement_rate, working_life_table
from .papers.paper import load_paper
from .papers.un_population import load_un_population
from .tables import show

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "activity_rates",
    "arriaga",
    "chandrasekar_deming",
    "demographic_dividend",
    "dividend_window",
    "labour_force",
    "labour_force_flows",
    "leslie_matrix",
    "life_expectancy",
    "life_expectancy_interval",
    "life_table",
    "load_paper",
    "load_un_population",
    "marriage_rates",
    "marriage_summary",
    "multiple_decrement",
    "myers_index",
    "nuptiality_table",
    "project",
    "read_table",
    "replacement_rate",
    "show",
    "simulate_life_expectancy",
    "singulate_mean_age",
    "sullivan",
    "survival_ratios",
    "two_sector",
    "whipple_index",
    "working_life_table",
]
