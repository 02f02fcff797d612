"""What is simulated: shapes, groups, scenarios and the paper's facts about them."""
