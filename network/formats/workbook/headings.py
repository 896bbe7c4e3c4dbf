"""What each key of the format is called in a table. A key that is not listed goes by its own name.

The order here is the order of the columns and of the settings.
"""

from ....core import later
from ...components import KINDS

LOSSES = {
    "id": later("Id"),
    "at": later("At node"),
    "from": later("From node"),
    "to": later("To node"),
    **{key: heading for kind in KINDS for key, heading in kind.headings.items()},
}
NODES = {
    "id": later("Node"),
    "elevation_m": later("Elevation [m]"),
    "pressure_kpa": later("Fixed pressure [kPa]"),
    "draw_l_h": later("Draw [L/h]"),
    "manifold": later("Is a manifold"),
}
PRICES = {"id": later("Catalogue id"), "price": later("Price of a metre or a piece")}
SEASON = {
    "flow_percent": later("Flow [%]"),
    "hours": later("Duration [h]"),
    "price_per_kwh": later("Price of a kWh"),
}
VARIANTS = {
    "name": later("Variant"),
    "pipe_series": later("Pipe series"),
    "sizing": later("Sizing method"),
    "target_gradient_pa_m": later("Target gradient [Pa/m]"),
    "pump": later("Pump"),
    "pump_mode": later("Pump mode"),
    "supply_c": later("Supply temperature [°C]"),
    "return_c": later("Return temperature [°C]"),
    "extra_cost": later("Extra cost"),
}
SETTINGS = {
    "name": later("Name of the installation"),
    "layout": later("Layout"),
    "fluid.supply_c": VARIANTS["supply_c"],
    "fluid.return_c": VARIANTS["return_c"],
    "fluid.temperature_c": later("Single temperature [°C]"),
    "fluid.glycol": later("Glycol"),
    "fluid.glycol_fraction": later("Glycol, fraction by mass"),
    "fluid.density_kg_m3": later("Density [kg/m³]"),
    "fluid.viscosity_pa_s": later("Viscosity [Pa·s]"),
    "fluid.heat_capacity_j_kg_k": later("Specific heat [J/(kg·K)]"),
    "fluid.vapour_pressure_kpa": later("Vapour pressure [kPa]"),
    "energy.efficiency": later("Pump efficiency, 0 to 1"),
    "energy.hours_per_year": later("Pumping a year [h]"),
    "energy.price_per_kwh": SEASON["price_per_kwh"],
    "energy.currency": later("Currency"),
    "source.kind": later("Kind of heat source"),
    "source.carnot_fraction": later("Heat pump, fraction of Carnot's COP"),
    "source.efficiency": later("Efficiency of the source, as a fraction"),
    "source.price_per_kwh": later("Price of a kWh of fuel"),
    "source.heating_limit_c": later("Heating limit outdoors [°C]"),
    "source.least_flow_l_h": later("Least flow through the source [L/h]"),
    "coefficients": later("Preferred coefficients"),
    "measured.run": later("Measured in the run"),
    "measured.series": later("Measured in the series"),
    "unstated_u_percent": later("Uncertainty where none is stated [%]"),
    "friction": later("Friction law"),
    "pipe_series": VARIANTS["pipe_series"],
    **{f"plant.{key}": heading for key, heading in LOSSES.items()},
    "design.sizing": VARIANTS["sizing"],
    "design.target_gradient_pa_m": VARIANTS["target_gradient_pa_m"],
    "design.limits.velocity_m_s": later("Greatest velocity [m/s]"),
    "design.limits.gradient_pa_m": later("Greatest gradient [Pa/m]"),
    "design.limits.least_bore_mm": later("Least bore [mm]"),
    "design.limits.flow_tolerance_percent": later("Tolerance of flows [%]"),
    "design.limits.least_authority": later("Least valve authority"),
    "design.limits.greatest_authority": later("Greatest valve authority"),
    "design.limits.noise_kpa": later("Noise limit across a valve [kPa]"),
    "design.pumps": later("Pumps to pick from"),
    "design.pump_mode": LOSSES["pump.mode"],
    "design.radiators.series": later("Radiator series"),
    "design.radiators.height_mm": later("Radiator height [mm]"),
    "design.radiators.lengths_m": later("Radiator lengths [m]"),
    "design.radiators.pick_missing": later("Pick a radiator where none is named"),
    "design.room_c": LOSSES["room_c"],
    "design.heat_source": later("Section that heats the water"),
    "design.vessel.other_water_l": later("Water in the boiler and buffer [L]"),
    "design.vessel.fill_c": later("Filling temperature [°C]"),
    "design.vessel.highest_c": later("Highest temperature [°C]"),
    "design.vessel.precharge_bar": later("Vessel precharge [bar]"),
    "design.vessel.final_bar": later("Final pressure [bar]"),
    "design.years": later("Years costed"),
    "design.discount_percent": later("Discount rate [%]"),
    "format": later("Format of the file"),
}
