"""From the diagnosed faults to a plan of repairs, with its savings and how long they last."""
