"""What the HTML report and a study's page share: markup, plots and street tiles."""
