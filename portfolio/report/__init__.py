"""A plan for the eye: the HTML report, and a notebook's summary and plot."""

from portfolio.report.notebook import summary_html
from portfolio.report.page import report_html
from portfolio.report.plot import route_plot

__all__ = ["report_html", "route_plot", "summary_html"]
