"""What is bought: pumps, radiators, the vessel and the bill."""
