"""Fields on the GPU, for surfaces and volumes alike."""
