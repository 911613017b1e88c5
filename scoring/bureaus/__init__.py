"""What other people's scores mean, from the tables that they publish.

Their scorecards are not published, so nothing here works out one of their scores from a company's facts.
"""
